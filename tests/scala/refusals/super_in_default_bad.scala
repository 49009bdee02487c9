// expect: rejected
// why: in `C`, the `super` of the default is `B`.
object Stacked {
  trait A { def m: Int = 1 }
  trait B extends A { override def m: Int = 2 }
  trait T extends A {
    def inherited: Int = super.m
    def k(x: Int = super.m): Int = x
  }
  class C extends B with T
  def picked: Int = (new C).k() // error: whose default calls `super`
  def claim(): Unit = assert(picked != 2)
}
