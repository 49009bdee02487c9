// expect: rejected
// why: a package object is initialised apart from the top-level values of its file, so `total` reads `first` too early

package counts {
  val first: BigInt = step + 1 // error: before it is initialised
}

package object counts {
  def step: BigInt = 5
  val total: BigInt = first + 1
}
