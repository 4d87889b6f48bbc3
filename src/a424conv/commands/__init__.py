"""The public functions `check`, `diff`, `explain`, `extract` and `info`, each in the module of its name.

They join what `tools` may not see, files and the text codec, to what it does with the model.
"""
