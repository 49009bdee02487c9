// expect: valid
// why: a package object and the top-level values of its file may use each other in one direction

package counts {
  val first: BigInt = step + 1
}

package object counts {
  def step: BigInt = 5
  def total: BigInt = first + 1
}
