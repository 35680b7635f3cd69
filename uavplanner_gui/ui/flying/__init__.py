"""A mission under way: its ticks, the operator's reports, and the recalls that follow from them."""
