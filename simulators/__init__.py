"""A floating plant behind real Modbus and OPC UA servers."""
