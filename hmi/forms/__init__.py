"""Dialogs that ask for a change, check it, and show its effect before it is sent."""
