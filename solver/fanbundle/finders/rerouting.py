"""The router's moves: route a missing link, evicting what is in its way, and shake the drawing near it."""

from fanbundle.finders.compiled import below, int64, kernel, step
from fanbundle.finders.laying import join, lay
from fanbundle.finders.planarization import NONE, Plane, first_member, lift, mark_missing
from fanbundle.finders.routes import EVICTION, UNREACHED, cheapest_route


@kernel
def reroute(plane: Plane, work: int) -> bool:
    """Make moves until about `work` more corners are visited. Stop, and say so, when every link is drawn."""
    state, links = plane.state, plane.links
    stop = state.work + work
    while state.missing or state.admitted < len(links):
        if state.work >= stop:
            return False
        state.work += 10
        state.waited += 1
        if state.admitted < len(links) and (not state.missing or state.waited > state.tune[4]):
            link = state.admitted
            mark_missing(plane, link)
            state.admitted += 1
            state.waited = 0
        else:
            link = int64(links[below(state, state.missing)].missing)
        if below(state, 100) < state.tune[5]:
            nearby = _nearby(plane, link)
            if nearby != NONE and below(state, 1000) < state.tune[11]:
                v = plane.darts[links[nearby].first if below(state, 2) else links[nearby].last].anchor
                for _ in range(4):
                    dart = int64(plane.dart_at[v])
                    if dart == NONE:
                        break
                    if dart >= state.first_trunk:
                        dart = first_member(plane.darts, dart ^ 1)
                    mark_missing(plane, int64(plane.darts[dart].link))
                    lift(plane, int64(plane.darts[dart].link))
            elif nearby != NONE:
                mark_missing(plane, nearby)
                lift(plane, nearby)
                _route(plane, nearby, int64(EVICTION))
        else:
            _route(plane, link, int64(UNREACHED))
        if state.clock % (state.tune[7] * len(links)) == 0:
            state.clock += 1
            for other in links:
                other.weight = (other.weight + state.tune[8]) // 2
    return True


@step
def _route(plane: Plane, link: int, bound: int) -> None:
    state, record = plane.state, plane.links[link]
    source, target = int64(record.first), int64(record.last)
    if below(state, 2):
        source, target = target, source
    isolated = NONE in (plane.dart_at[plane.darts[source].anchor], plane.dart_at[plane.darts[target].anchor])
    goal = NONE if isolated else cheapest_route(plane, link, source, target, bound)
    if goal == NONE:
        if isolated or state.bound == UNREACHED:
            join(plane, link, source, target)
    else:
        price = plane.labels[goal].cost // EVICTION
        if price:
            record.weight += record.weight * state.tune[12] // 100
            record.weight = min(record.weight + 1 + below(state, state.tune[9]), 10000)
        if price * state.tune[6] <= record.weight * 100:
            lay(plane, link, source, target, goal)


@step
def _nearby(plane: Plane, link: int) -> int:
    """A drawn link, a short random walk away from an end of `link`."""
    state, darts = plane.state, plane.darts
    dart = int64(plane.dart_at[darts[plane.links[link].first if below(state, 2) else plane.links[link].last].anchor])
    if dart == NONE:
        return NONE
    for _ in range(below(state, state.tune[10])):
        dart = darts[dart].after ^ below(state, 2)
    return int64(darts[dart].link) if dart < state.first_trunk else NONE
