"""Views draw scenes: live with Bokeh and Panel, or once as a still."""
