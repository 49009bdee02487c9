// expect: valid
// why: Nothing may write to the table, so its contents are known.
import stainless.annotation._

class Inlet {
  val buffer: Array[Int] = Array.fill(4)(0)
  @extern @pure def refill(): Unit = ()
  def first(): Int = {
    require(buffer.length > 0)
    refill()
    buffer(0)
  }.ensuring(_ == 0)
}
