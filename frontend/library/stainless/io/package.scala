package stainless

package object io {
  /** The outside world. Reading changes it, which is why two reads may give different results. */
  case class State(var seed: BigInt)

  def newState: State = State(BigInt(0))
}
