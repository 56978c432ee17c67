"""Reading a printed line with no network: strip > topography > cuts > graph > classify > words."""
