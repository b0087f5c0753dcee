"""JupyterLab: the learner's folder, the server, our extensions and the lecture."""
