// expect: rejected
// why: A trait's parameter is set only when its turn comes, after the traits before it.
sealed trait Doubling {
  def base: Int
  val copy: Int = base // error: may read `base`
}
sealed trait Based(val base: Int)
case class Both() extends Doubling with Based(1)
