"""STEP: the exchange structure of ISO 10303-21, with the geometry that AP203, AP214 and AP242 share."""
