// expect: valid
// Distances that no edge can improve certify shortest paths: no walk is cheaper than they say, so a
// walk that meets them is optimal and no cycle is negative. Relaxation stops only at such distances.
import stainless.collection._
import stainless.lang._

object ShortestPaths {
  case class Edge(from: BigInt, to: BigInt, cost: BigInt)

  def isWalk(graph: List[Edge], from: BigInt, walk: List[Edge], to: BigInt): Boolean = {
    decreases(walk)
    walk match {
      case Nil() => from == to
      case Cons(edge, rest) => graph.contains(edge) && edge.from == from && isWalk(graph, edge.to, rest, to)
    }
  }

  def cost(walk: List[Edge]): BigInt = {
    decreases(walk)
    if (walk.isEmpty) BigInt(0) else walk.head.cost + cost(walk.tail)
  }

  case class Distances(known: Map[BigInt, BigInt], otherwise: BigInt) {
    def of(node: BigInt): BigInt = known.getOrElse(node, otherwise)

    def improvedBy(edge: Edge): Boolean = of(edge.from) + edge.cost < of(edge.to)

    def relax(edge: Edge): Distances =
      if (improvedBy(edge)) Distances(known.updated(edge.to, of(edge.from) + edge.cost), otherwise) else this
  }

  def settled(graph: List[Edge], distances: Distances): Boolean = {
    decreases(graph)
    graph.isEmpty || (!distances.improvedBy(graph.head) && settled(graph.tail, distances))
  }

  def relaxAll(graph: List[Edge], distances: Distances): Distances = {
    decreases(graph)
    if (graph.isEmpty) distances else relaxAll(graph.tail, distances.relax(graph.head))
  }.ensuring(res => !settled(graph, distances) || res == distances)

  def relaxingNeverRaises(graph: List[Edge], distances: Distances, node: BigInt): Unit = {
    decreases(graph)
    if (graph.nonEmpty) relaxingNeverRaises(graph.tail, distances.relax(graph.head), node)
  }.ensuring(_ => relaxAll(graph, distances).of(node) <= distances.of(node))

  /** The rounds of Bellman and Ford. A negative cycle uses up any number of them. */
  def settle(graph: List[Edge], distances: Distances, rounds: BigInt): Option[Distances] = {
    require(rounds >= 0)
    decreases(rounds)
    if (settled(graph, distances)) Some[Distances](distances)
    else if (rounds == 0) None[Distances]()
    else settle(graph, relaxAll(graph, distances), rounds - 1)
  }.ensuring(res => res.isEmpty || settled(graph, res.get))

  def noEdgeImproves(graph: List[Edge], distances: Distances, edge: Edge): Unit = {
    require(settled(graph, distances) && graph.contains(edge))
    decreases(graph)
    if (graph.head != edge) noEdgeImproves(graph.tail, distances, edge)
  }.ensuring(_ => !distances.improvedBy(edge))

  def noWalkImproves(graph: List[Edge], distances: Distances, from: BigInt, walk: List[Edge], to: BigInt): Unit = {
    require(settled(graph, distances) && isWalk(graph, from, walk, to))
    decreases(walk)
    walk match {
      case Nil() => ()
      case Cons(edge, rest) =>
        noEdgeImproves(graph, distances, edge)
        noWalkImproves(graph, distances, edge.to, rest, to)
    }
  }.ensuring(_ => distances.of(to) - distances.of(from) <= cost(walk))

  def tightWalkIsShortest(
      graph: List[Edge],
      distances: Distances,
      from: BigInt,
      to: BigInt,
      tight: List[Edge],
      rival: List[Edge]): Unit = {
    require(settled(graph, distances) && isWalk(graph, from, rival, to))
    require(cost(tight) == distances.of(to) - distances.of(from))
    noWalkImproves(graph, distances, from, rival, to)
  }.ensuring(_ => cost(tight) <= cost(rival))

  def negativeCycleNeverSettles(
      graph: List[Edge],
      distances: Distances,
      rounds: BigInt,
      node: BigInt,
      cycle: List[Edge]): Unit = {
    require(rounds >= 0 && isWalk(graph, node, cycle, node) && cost(cycle) < 0)
    settle(graph, distances, rounds) match {
      case None() => ()
      case Some(result) => noWalkImproves(graph, result, node, cycle, node)
    }
  }.ensuring(_ => settle(graph, distances, rounds).isEmpty)
}
