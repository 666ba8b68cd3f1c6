"""Work orders as maintenance systems export them: `columns` knows them, `rows` reads them, `joining` adds them up."""
