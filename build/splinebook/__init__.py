"""The `splinebook` command: builds the site and serves it."""
