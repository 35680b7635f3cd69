"""What lies under the plan: a street map, an aerial picture, or tiles from a file or a server."""
