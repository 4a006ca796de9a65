"""A module for each rule. ``problem/catalog.py`` lists them."""
