"""The Initial Graphics Exchange Specification, version 5.3, in its fixed form of 80 columns."""
