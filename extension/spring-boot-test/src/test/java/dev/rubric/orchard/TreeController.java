package dev.rubric.orchard;

import dev.rubric.SchemaRecord;
import dev.rubric.forms.Form;
import dev.rubric.jackson.RecordOf;
import dev.rubric.jpa.Records;
import dev.rubric.spring.Input;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.ModelAndView;

@RestController
class TreeController {
    private final Records records;

    TreeController(Records records) {
        this.records = records;
    }

    @PostMapping("/trees")
    SchemaRecord create(@Input("Tree") SchemaRecord tree) {
        return records.store("Tree").insert(tree);
    }

    record Planting(@RecordOf("Tree") SchemaRecord tree) {}

    @PostMapping("/plantings")
    SchemaRecord plant(@RequestBody Planting planting) {
        return planting.tree();
    }

    @PostMapping("/pages/trees")
    ModelAndView page(@Input("Tree") Form form) {
        return new ModelAndView("tree", "form", form.save(records.store("Tree")::insert));
    }
}
