// expect: valid
// flags: --scala=2
// Scala 2 builds an interpolated string with whichever `StringContext` is in scope.
object Program {
  case class Context(part: String) { def s(): String = "mine" }
  def text(): Unit = assert(s"a" == "a")
}
