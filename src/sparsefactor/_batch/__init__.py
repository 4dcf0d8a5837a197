"""Factor whole collections: `factor_many`, and the parts of `sparsefactor batch`.

`pipeline` cuts a stream of items into chunks for an executor and puts the answers back in order.
Wherever a chunk lands, `crew` passes it to a `worker` process that may die without harm.
"""
