"""A Dask scheduler, or given its address a worker, in a process of its own. It prints its address when ready."""

import asyncio
import logging
import socket
import sys

HOST = "127.0.0.1"


def keep_to_loopback(patch):
    """Fail before any call that names another host. Left to its defaults, Dask asks for a route to a public one."""

    def guarded(call, host_of):
        def checked(*arguments, **options):
            assert host_of(arguments) == HOST, f"{call.__name__} left loopback: {arguments}"
            return call(*arguments, **options)

        return checked

    for name in ("bind", "connect", "connect_ex", "sendto"):
        patch(socket.socket, name, guarded(getattr(socket.socket, name), lambda arguments: arguments[-1][0]))
    patch(socket, "getaddrinfo", guarded(socket.getaddrinfo, lambda arguments: arguments[0]))


async def serve(scheduler=None):
    import dask
    import distributed

    logging.disable(logging.WARNING)
    distributed.worker.get_ip = lambda host: HOST
    dask.config.set({"distributed.scheduler.http.routes": [], "distributed.worker.http.routes": []})
    place = {"host": HOST, "port": 0, "dashboard": False, "dashboard_address": f"{HOST}:0"}
    node = distributed.Worker(scheduler, nthreads=1, **place) if scheduler else distributed.Scheduler(**place)
    async with node:
        print(node.address, flush=True)
        await node.finished()


if __name__ == "__main__":
    keep_to_loopback(setattr)
    asyncio.run(serve(*sys.argv[1:]))
