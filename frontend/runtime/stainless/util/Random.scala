package stainless.util

/** Each draw depends on the state alone, as proofs assume. */
object Random {
  type State = stainless.io.State

  def newState: State = stainless.io.newState

  private def generator(state: State): scala.util.Random = {
    val generator = new scala.util.Random(state.seed.toLong)
    state.seed = BigInt(generator.nextLong())
    generator
  }

  def nextBoolean(implicit state: State): Boolean = generator(state).nextBoolean()
  def nextInt(implicit state: State): Int = generator(state).nextInt()
  def nextInt(max: Int)(implicit state: State): Int = generator(state).nextInt(max)
  def nextBigInt(implicit state: State): BigInt = BigInt(generator(state).nextLong())
  def nextBigInt(max: BigInt)(implicit state: State): BigInt = BigInt(max.bitLength + 64, generator(state)).mod(max)
}
