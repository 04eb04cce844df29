"""Formulas for fan-bundle-planarity: an instance in, a formula and its decoder out. Imports no solver."""
