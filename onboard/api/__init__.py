"""The monitor's messages, and a client for them."""
