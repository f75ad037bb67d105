"""AutoCAD's Drawing Exchange Format, through ezdxf."""
