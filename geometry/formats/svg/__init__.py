"""Scalable Vector Graphics."""
