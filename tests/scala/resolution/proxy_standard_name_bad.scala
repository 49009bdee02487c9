// expect: rejected
// why: the bare name of a plain class does not hide the standard `Seq`, whose size here is 1

object Uses {
  class Seq(val n: Int) { def size: Int = 7 }

  def use(): Unit = assert(Seq.apply(3).size == 7) // error: scalac takes the standard `Seq`
}
