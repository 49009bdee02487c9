// expect: invalid
// why: a forwarder is public, although the member that it exports is not

package near {
  object Source {
    private[near] def identity(x: Int): Int = 7
    private[near] given size: Int = 7
  }

  object Facade { export Source.{*, given} }
}

object Uses {
  import near.Facade.{*, given}
  def sizeOr(using n: Int = 1): Int = n

  def name(): Unit = assert(identity(1) == 1) // fails: body assertion
  def search(): Unit = assert(sizeOr == 1) // fails: body assertion
}
