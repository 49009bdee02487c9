package stainless.proof

/** The unfinished steps of a `RelReasoning` chain. Programs build them through its operators. */
object Internal {
  /** A step that has its left side `x` and its relation `r`. */
  case class WithRel[A, B](x: A, r: (A, B) => Boolean, prop: Boolean) {
    /** Ends the step at `y`, with no proof but unfolding. */
    def ^^(y: B): RelReasoning[B] = {
      require(!prop || r(x, y))
      RelReasoning[B](y, prop && r(x, y))
    }

    def ^^|(proof: Boolean): WithProof[A, B] = {
      require(proof)
      WithProof[A, B](x, r, proof, prop)
    }

    def ==|(proof: Boolean): WithProof[A, A] = {
      require(proof)
      WithProof[A, A](x, (left: A, right: A) => left == right, proof, prop)
    }

    def qed: Boolean = prop
  }

  /** A step that lacks only its right side, which `|` takes from the start of what follows. */
  case class WithProof[A, B](x: A, r: (A, B) => Boolean, proof: Boolean, prop: Boolean) {
    def |(that: RelReasoning[B]): RelReasoning[B] = {
      require(!(prop && proof) || r(x, that.x))
      RelReasoning[B](that.x, prop && proof && r(x, that.x))
    }

    def |[C](that: WithRel[B, C]): WithRel[B, C] = {
      require(!(prop && proof) || r(x, that.x))
      WithRel[B, C](that.x, that.r, prop && proof && r(x, that.x))
    }

    def |[C](that: WithProof[B, C]): WithProof[B, C] = {
      require(!(prop && proof) || r(x, that.x))
      WithProof[B, C](that.x, that.r, that.proof, prop && proof && r(x, that.x))
    }
  }
}
