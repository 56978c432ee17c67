"""Where everything lies on the paper, and how it is painted."""
