"""A job's tree of shards, from its log, and the time that it would take on more cores."""

import heapq
import json
from collections import Counter, defaultdict

Place = tuple[int, ...]

# What a shard costs beyond its own work: its lease, its reads and its commit.
SHARD_SECONDS = 0.001


def shards(log: str) -> dict[Place, float]:
    """The seconds of each shard in a log that `-v --log json` wrote."""
    events = (line.get("fields", line) for line in map(json.loads, log.splitlines()))
    done = (event for event in events if event.get("message") == "shard done")
    return {tuple(json.loads(event["place"])): event["work_ms"] / 1000 + SHARD_SECONDS for event in done}


def seconds_on(cores: int, trace: dict[Place, float]) -> float:
    """The time on so many cores, which take the ready shards in the tree's order, as the scheduler does."""
    stages: dict[Place, dict[int, list[Place]]] = defaultdict(lambda: defaultdict(list))
    for place in filter(None, sorted(trace)):
        stages[place[:-2]][place[-2]].append(place)
    unfinished: Counter[Place] = Counter()
    ready: list[Place] = [()]
    running: list[tuple[float, Place]] = []
    now = 0.0
    while ready or running:
        while ready and len(running) < cores:
            place = heapq.heappop(ready)
            heapq.heappush(running, (now + trace[place], place))
        now, place = heapq.heappop(running)
        while not unfinished[place]:
            if stages[place]:
                for child in stages[place].pop(min(stages[place])):
                    unfinished[place] += 1
                    heapq.heappush(ready, child)
            elif place:
                place = place[:-2]
                unfinished[place] -= 1
            else:
                break
    return now
