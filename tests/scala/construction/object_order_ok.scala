// expect: valid
object Statement {
  val size: Int = 1
  assert(size == 1)
}

object Named {
  val last: Int = 7
  val first: Int = { Reader; 1 }
}
object Reader { def copy: Int = Named.last }

object Ship {
  val berths: Int = 7
  val crew: Crew = Crew(1)
}
case class Crew(n: Int)
object Crew { def most: Int = Ship.berths }

def check(): Unit = assert(Reader.copy == 7 && Crew.most == 7)
