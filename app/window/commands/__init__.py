"""What a user can ask of the window: its actions, and the menus and toolbars that hold them."""
