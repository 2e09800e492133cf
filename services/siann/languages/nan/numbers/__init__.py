"""Digits and symbols, read in Taiwanese by their form and their context."""
