"""A proven limit on the people that any plan covers."""
