// expect: valid
// Connected components by union and find. The ends of every edge, and so of every chain of edges, get
// the same representative. Nothing else does: a colouring that the edges respect is never mixed.
import stainless.collection.*
import stainless.lang.*

object Components:
  case class Edge(a: BigInt, b: BigInt)

  /** The history of merges, latest first. Each sends one representative to another. */
  enum Partition:
    case Discrete
    case Merged(absorbed: BigInt, into: BigInt, before: Partition)
  import Partition.*

  def find(partition: Partition, node: BigInt): BigInt =
    decreases(partition)
    partition match
      case Discrete => node
      case Merged(absorbed, into, before) =>
        val root = find(before, node)
        if root == absorbed then into else root

  def together(partition: Partition, x: BigInt, y: BigInt): Boolean = find(partition, x) == find(partition, y)

  def union(partition: Partition, edge: Edge): Partition = {
    Merged(find(partition, edge.a), find(partition, edge.b), partition)
  }.ensuring(res => together(res, edge.a, edge.b))

  def unionIsExact(before: Partition, edge: Edge, x: BigInt, y: BigInt): Boolean = {
    val forward = together(before, x, edge.a) && together(before, y, edge.b)
    val backward = together(before, x, edge.b) && together(before, y, edge.a)
    together(union(before, edge), x, y) == (together(before, x, y) || forward || backward)
  }.holds

  def components(graph: List[Edge]): Partition =
    decreases(graph)
    graph match
      case Nil() => Discrete
      case Cons(edge, rest) => union(components(rest), edge)

  def rootIsItsOwnRoot(graph: List[Edge], node: BigInt): Unit = {
    decreases(graph)
    graph match
      case Nil() => ()
      case Cons(edge, rest) =>
        rootIsItsOwnRoot(rest, node)
        rootIsItsOwnRoot(rest, edge.b)
  }.ensuring(_ => together(components(graph), find(components(graph), node), node))

  def edgeIsInside(graph: List[Edge], edge: Edge): Unit = {
    require(graph.contains(edge))
    decreases(graph)
    if graph.head != edge then edgeIsInside(graph.tail, edge)
  }.ensuring(_ => together(components(graph), edge.a, edge.b))

  /** Whether edges, taken in either direction, lead from `from` through `stops` to `to`. */
  def isChain(graph: List[Edge], from: BigInt, stops: List[BigInt], to: BigInt): Boolean =
    decreases(stops)
    stops match
      case Nil() => from == to
      case Cons(next, rest) =>
        val adjacent = graph.contains(Edge(from, next)) || graph.contains(Edge(next, from))
        adjacent && isChain(graph, next, rest, to)

  def chainIsInside(graph: List[Edge], from: BigInt, stops: List[BigInt], to: BigInt): Unit = {
    require(isChain(graph, from, stops, to))
    decreases(stops)
    stops match
      case Nil() => ()
      case Cons(next, rest) =>
        edgeIsInside(graph, if graph.contains(Edge(from, next)) then Edge(from, next) else Edge(next, from))
        chainIsInside(graph, next, rest, to)
  }.ensuring(_ => together(components(graph), from, to))

  def respects(graph: List[Edge], colour: BigInt => BigInt): Boolean =
    decreases(graph)
    graph.isEmpty || (colour(graph.head.a) == colour(graph.head.b) && respects(graph.tail, colour))

  def rootHasSameColour(graph: List[Edge], colour: BigInt => BigInt, node: BigInt): Unit = {
    require(respects(graph, colour))
    decreases(graph)
    graph match
      case Nil() => ()
      case Cons(edge, rest) =>
        rootHasSameColour(rest, colour, node)
        rootHasSameColour(rest, colour, edge.a)
        rootHasSameColour(rest, colour, edge.b)
  }.ensuring(_ => colour(find(components(graph), node)) == colour(node))

  def coloursAreNeverMixed(graph: List[Edge], colour: BigInt => BigInt, x: BigInt, y: BigInt): Unit = {
    require(respects(graph, colour) && together(components(graph), x, y))
    rootHasSameColour(graph, colour, x)
    rootHasSameColour(graph, colour, y)
  }.ensuring(_ => colour(x) == colour(y))
