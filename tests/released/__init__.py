"""What was released, and must keep working. Never edit the files under `format_*/`.

`format_1` is commit c6a4e89 and `format_2` is commit 68ec65f. Each holds that release's lessons
without their pictures, the examples of its manual, and the list of its public names that
`surface.describe` gave for it. `slides.txt` lists the slides that its teaching guide linked to.
"""
