// expect: valid
import stainless.lang._

def merged(isNew: Boolean, fresh: Map[Int, Boolean], stored: Map[Int, Boolean], more: Map[Int, Boolean], id: Int) = {
  require((if (isNew) fresh else stored) ++ more.updated(id, true) == Map(0 -> true))
  assert(id == 0)
}
