// expect: valid
// Backtracking search for a route in a graph that is given by its successor function, and so may be
// infinite. A route that it returns is real, and it finds one whenever a short enough one exists.
import stainless.collection._
import stainless.lang._

object DepthLimitedSearch {
  case class Problem[N](successors: N => List[N], isGoal: N => Boolean)

  /** Whether `route` starts at one of `starts`, follows the edges, and ends at a goal. */
  def solves[N](problem: Problem[N], starts: List[N], route: List[N]): Boolean = {
    decreases(route)
    route match {
      case Nil() => false
      case Cons(node, Nil()) => starts.contains(node) && problem.isGoal(node)
      case Cons(node, rest) => starts.contains(node) && solves(problem, problem.successors(node), rest)
    }
  }

  def search[N](problem: Problem[N], starts: List[N], limit: BigInt): Option[List[N]] = {
    require(limit >= 0)
    decreases(limit, starts.size)
    starts match {
      case Cons(node, others) if limit > 0 =>
        if (problem.isGoal(node)) Some[List[N]](List(node))
        else {
          search(problem, problem.successors(node), limit - 1) match {
            case Some(rest) => Some[List[N]](node :: rest)
            case None() => search(problem, others, limit)
          }
        }
      case _ => None[List[N]]()
    }
  }.ensuring(res => res.isEmpty || (solves(problem, starts, res.get) && res.get.size <= limit))

  def searchIsComplete[N](problem: Problem[N], starts: List[N], limit: BigInt, route: List[N]): Unit = {
    require(solves(problem, starts, route) && route.size <= limit)
    decreases(route.size, starts.size)
    if (starts.head != route.head) searchIsComplete(problem, starts.tail, limit, route)
    else if (route.tail.nonEmpty) searchIsComplete(problem, problem.successors(route.head), limit - 1, route.tail)
  }.ensuring(_ => search(problem, starts, limit).isDefined)

  /** Iterative deepening: raises the limit from `limit` to `most` until a route appears. */
  def deepen[N](problem: Problem[N], starts: List[N], limit: BigInt, most: BigInt): Option[List[N]] = {
    require(0 <= limit && limit <= most)
    decreases(most - limit)
    val found = search(problem, starts, limit)
    if (found.isDefined || limit == most) found else deepen(problem, starts, limit + 1, most)
  }.ensuring(res => res.isEmpty || solves(problem, starts, res.get))

  /** No route within the range of limits is shorter than the one that deepening finds. */
  def deepeningIsOptimal[N](problem: Problem[N], starts: List[N], limit: BigInt, most: BigInt, rival: List[N]): Unit = {
    require(solves(problem, starts, rival) && 0 <= limit && limit <= rival.size && rival.size <= most)
    decreases(most - limit)
    if (limit == rival.size) searchIsComplete(problem, starts, limit, rival)
    else deepeningIsOptimal(problem, starts, limit + 1, most, rival)
  }.ensuring { _ =>
    val found = deepen(problem, starts, limit, most)
    found.isDefined && found.get.size <= rival.size
  }
}
