"""Finding text on any page with a network: maps > regions > strips."""
