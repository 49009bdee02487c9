// expect: invalid
// why: The `@extern` method may write to the array of its receiver.
import stainless.annotation._

class Inlet {
  val buffer: Array[Int] = Array.fill(4)(0)
  @extern def refill(): Unit = buffer(0) = 7
  def first(): Int = {
    require(buffer.length > 0)
    refill()
    buffer(0) // fails: postcondition
  }.ensuring(_ == 0)
}
