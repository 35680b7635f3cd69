"""Stage B: which points share a circle, and what a circle costs."""
