"""Starts JupyterLab or Voilà on the lessons. All settings last for one run, and none is stored."""
