// expect: rejected
// A bound keeps no refinement, so `2` would count as a counterexample.
object SubsetAsBound {
  def one[T <: 1](x: T): Int = 1 // error: in an upper bound
}
