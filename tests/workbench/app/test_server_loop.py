"""The app ends even if one of its libraries leaves a task that will not."""

import asyncio
from contextlib import suppress

from fincore.workbench.app.server import _close


def test_a_task_that_outlives_its_cancellation_does_not_keep_the_app_open():
    loop = asyncio.SelectorEventLoop()

    async def stubborn():
        with suppress(asyncio.CancelledError):
            await loop.create_future()
        await loop.create_future()

    task = loop.create_task(stubborn())
    loop.run_until_complete(asyncio.sleep(0))
    _close(loop)
    assert loop.is_closed()
    assert not task.done()
