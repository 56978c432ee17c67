"""Work in the background: on a `WorkerThread`, or in a `WorkerProcess`.

`ChildProcess` joins the two for the window. Commands use `process` alone, which imports no Qt.
"""
