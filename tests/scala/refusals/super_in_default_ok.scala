// expect: valid
// why: a method that the default calls finds the right `super`.
object Stacked {
  trait A { def m: Int = 1 }
  trait B extends A { override def m: Int = 2 }
  trait T extends A {
    def inherited: Int = super.m
    def k(x: Int = inherited): Int = x
  }
  class C extends B with T
  def picked: Int = (new C).k()
  def claim(): Unit = assert(picked == 2)
}
