"""Files that show the place under a plan: OpenStreetMap extracts and aerial pictures."""
