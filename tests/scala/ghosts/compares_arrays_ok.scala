// expect: valid
import stainless.lang.StaticChecks._

def same(items: Array[Int]): Unit = {
  val copy = items.clone
  assert(copy == items)
}
