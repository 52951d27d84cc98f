"""From a call of a plot to its PNG, quickly, and with the very pixels that the call draws on a new figure."""
