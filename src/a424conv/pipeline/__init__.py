"""Takes files through the model part by part, in any number of processes."""
