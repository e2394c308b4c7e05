"""Example units, installed as onboard.examples."""
