"""A module for each cost of ``--minimize``. ``problem/catalog.py`` lists them."""
