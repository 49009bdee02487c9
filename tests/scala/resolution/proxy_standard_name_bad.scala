// expect: rejected
// why: the bare name of a plain class does not hide the standard `Symbol`, whose name here is "a"

object Uses {
  class Symbol(val text: String) { def name: String = "b" }

  def use(): Unit = assert(Symbol.apply("a").name == "b") // error: scalac takes the standard `Symbol`
}
