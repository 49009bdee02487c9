// expect: rejected
sealed trait Tagged
case class With[T](tag: T) extends Tagged
case object Without extends Tagged

def check(a: Tagged, b: Tagged): Boolean = a == b // error: may be of any type
