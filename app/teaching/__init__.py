"""Teaching Heullim a hand, and looking after what it has learnt."""
