"""Plots and printed documents."""
