"""Jobs for the pool's tests, in a module that its workers can import."""

import os
import time


def behave(problem, how):
    if how == "crash":
        os._exit(3)
    if how == "raise":
        raise ZeroDivisionError("oh")
    if how == "pid":
        return os.getpid()
    if how == "hang":
        print("hanging", flush=True)
        time.sleep(3600)
    print("Chatter must not spoil the answer.")
    return problem.name
