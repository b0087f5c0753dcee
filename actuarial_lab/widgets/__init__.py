"""Cards, explorers and the upload form in ipywidgets. They show what `tutor` decides."""
