// expect: rejected
// flags: --scala=2
// Scala 2 builds an interpolated string with whichever `StringContext` is in scope.
object Program {
  case class StringContext(part: String) { def s(): String = "mine" }
  def text(): Unit = assert(s"a" == "a") // error: an interpolated string in Scala 2, where the
}
