"""Faster routes to results that the plain modules define. Each hands back to the plain one where that is the better."""
