"""An offline reveal.js deck for each chapter's core, cut from its notebook."""
