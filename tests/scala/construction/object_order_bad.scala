// expect: rejected
// why: Each of these objects is read, by way of its own statements or of another object, while it is half built.
object Statement {
  assert(size == 1) // error: may read `size`
  val size: Int = 1
}

object Named {
  val first: Int = { Reader; 1 } // error: may read `last`
  val last: Int = 7
}
object Reader { val copy: Int = Named.last }

object Ship {
  val crew: Crew = Crew(1) // error: may read `berths`
  val berths: Int = 7
}
case class Crew(n: Int)
object Crew { val most: Int = Ship.berths }

object Matcher {
  def isIdle(state: State): Boolean = state match { case Idle => true; case _ => false }
  val idle: Boolean = isIdle(Busy(1)) // error: may read `limit`
  val limit: Int = 7
}
sealed trait State
case class Busy(n: Int) extends State
case object Idle extends State { val limit: Int = Matcher.limit }

object Annotated {
  val twice: Int = once & 3 // error: may read `once`
  @inline val once: Int = 2
}
