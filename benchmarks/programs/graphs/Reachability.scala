// expect: valid
// The nodes that can be reached in a directed graph. The search terminates although the graph may
// have cycles. It finds the end of every walk, and there is a walk to everything that it finds.
import stainless.collection.*
import stainless.lang.*

object Reachability:
  case class Edge(from: BigInt, to: BigInt)

  /** Where a walk that ends at `target` starts. */
  def origin(walk: List[Edge], target: BigInt): BigInt = if walk.isEmpty then target else walk.head.from

  def isWalk(graph: List[Edge], walk: List[Edge], target: BigInt): Boolean =
    decreases(walk)
    walk match
      case Nil() => true
      case Cons(edge, rest) => graph.contains(edge) && edge.to == origin(rest, target) && isWalk(graph, rest, target)

  def leaves(edge: Edge, seen: Set[BigInt]): Boolean = seen.contains(edge.from) && !seen.contains(edge.to)

  def findExit(graph: List[Edge], seen: Set[BigInt]): Option[Edge] = {
    decreases(graph)
    graph match
      case Nil() => None[Edge]()
      case Cons(edge, rest) => if leaves(edge, seen) then Some[Edge](edge) else findExit(rest, seen)
  }.ensuring(res => res.isEmpty || (graph.contains(res.get) && leaves(res.get, seen)))

  /** The measure of the search: the edges that lead to a node not yet seen. */
  def unexplored(graph: List[Edge], seen: Set[BigInt]): BigInt = {
    decreases(graph)
    graph match
      case Nil() => BigInt(0)
      case Cons(edge, rest) => if seen.contains(edge.to) then unexplored(rest, seen) else unexplored(rest, seen) + 1
  }.ensuring(res => res >= 0)

  def followingShrinks(graph: List[Edge], seen: Set[BigInt], edge: Edge): Unit = {
    require(!seen.contains(edge.to))
    decreases(graph)
    if graph.nonEmpty then followingShrinks(graph.tail, seen, edge)
  }.ensuring { _ =>
    val saved = unexplored(graph, seen) - unexplored(graph, seen + edge.to)
    if graph.contains(edge) then saved > 0 else saved >= 0
  }

  def explore(graph: List[Edge], seen: Set[BigInt]): Set[BigInt] = {
    decreases(unexplored(graph, seen))
    findExit(graph, seen) match
      case None() => seen
      case Some(edge) =>
        followingShrinks(graph, seen, edge)
        explore(graph, seen + edge.to)
  }.ensuring(res => seen.subsetOf(res) && findExit(graph, res).isEmpty)

  def noEdgeLeaves(graph: List[Edge], closed: Set[BigInt], edge: Edge): Unit = {
    require(findExit(graph, closed).isEmpty && graph.contains(edge))
    decreases(graph)
    if graph.head != edge then noEdgeLeaves(graph.tail, closed, edge)
  }.ensuring(_ => !leaves(edge, closed))

  def noWalkLeaves(graph: List[Edge], closed: Set[BigInt], walk: List[Edge], target: BigInt): Unit = {
    require(findExit(graph, closed).isEmpty && isWalk(graph, walk, target) && closed.contains(origin(walk, target)))
    decreases(walk)
    if walk.nonEmpty then
      noEdgeLeaves(graph, closed, walk.head)
      noWalkLeaves(graph, closed, walk.tail, target)
  }.ensuring(_ => closed.contains(target))

  def searchIsComplete(graph: List[Edge], walk: List[Edge], target: BigInt): Unit = {
    require(isWalk(graph, walk, target))
    noWalkLeaves(graph, explore(graph, Set(origin(walk, target))), walk, target)
  }.ensuring(_ => explore(graph, Set(origin(walk, target))).contains(target))

  /** Soundness, with its witness: retraces the search to build a walk. */
  def walkTo(graph: List[Edge], seen: Set[BigInt], target: BigInt): List[Edge] = {
    require(explore(graph, seen).contains(target))
    decreases(unexplored(graph, seen))
    findExit(graph, seen) match
      case None() => Nil[Edge]()
      case Some(edge) =>
        followingShrinks(graph, seen, edge)
        val later = walkTo(graph, seen + edge.to, target)
        if origin(later, target) == edge.to then edge :: later else later
  }.ensuring(res => isWalk(graph, res, target) && seen.contains(origin(res, target)))
