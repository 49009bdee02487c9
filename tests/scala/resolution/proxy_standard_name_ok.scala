// expect: valid
// why: the bare name of a plain class stands for its constructor if it hides nothing

object Uses {
  class Chain(val n: Int) { def size: Int = 7 }

  def use(): Unit = assert(Chain.apply(3).size == 7)
}
