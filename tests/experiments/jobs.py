"""Jobs for the pool's tests, in a module that its helpers can import."""

import os
import time


def behave(problem, how):
    if how == "crash":
        os._exit(3)
    if how == "raise":
        raise ZeroDivisionError("oh")
    if how == "hang":
        time.sleep(3600)
    print("Chatter must not spoil the answer.")
    return problem.name
