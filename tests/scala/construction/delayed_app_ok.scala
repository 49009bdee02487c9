// expect: valid
// flags: --scala=2
// why: Other code may use what an `App` of Scala 2 has without its body, and the body may use its own values.
object Main extends App {
  val limit: Int = 1
  final val constant = 2
  lazy val late: Int = 3
  def current: Int = limit
  def sum: Int = constant + late
  assert(current == 1)
}

object User {
  def claim(): Unit = assert(Main.sum == 5)
}
